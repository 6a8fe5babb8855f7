namespace StackLf.ForwardModel.Redshifts;

/// <summary>
/// The equal cells of true redshift in which a calibration works. The last cell holds all redshifts beyond those in use.
/// </summary>
internal sealed class RedshiftGrid
{
    private const int FewestCells = 96;
    private const int MostCells = 512;

    /// <summary>A level cell of this width adds 1% to the variance of a typical P(z).</summary>
    private const double CellsPerError = 3;

    // The corrections are free a little beyond the last slice, whose galaxies come from there too, and level after that.
    private const double MarginBeyondSlices = 0.06;
    private const double LeastFreeRange = 0.3;

    private RedshiftGrid(double step, int cells, double freeUpTo)
    {
        Step = step;
        Cells = cells;
        FreeUpTo = freeUpTo;
    }

    public double Step { get; }

    public int Cells { get; }

    /// <summary>The redshift beyond which the corrections no longer change.</summary>
    public double FreeUpTo { get; }

    /// <summary>The lower edge of the last cell.</summary>
    public double ZMax => (Cells - 1) * Step;

    /// <param name="zMax">The highest redshift in use.</param>
    /// <param name="lastEdge">The redshift at which the last slice ends.</param>
    /// <param name="typicalError">That of the photometric redshifts.</param>
    public static RedshiftGrid For(double zMax, double lastEdge, double typicalError)
    {
        int cells = (int)Math.Clamp(CellsPerError * zMax / typicalError, FewestCells, MostCells);
        double freeUpTo = Math.Max(LeastFreeRange, lastEdge + (MarginBeyondSlices * (1 + lastEdge)));
        return new RedshiftGrid(zMax / (cells - 1), cells, Math.Min(zMax, freeUpTo));
    }

    public double CentreOf(int cell) => (cell + 0.5) * Step;

    public int CellOf(double redshift) => Math.Clamp((int)(redshift / Step), 0, Cells - 1);
}
