using System.Numerics;
using System.Runtime.CompilerServices;
using StackLf.Footprints;
using StackLf.Numerics;

namespace StackLf.Photometry.Astrometry;

/// <summary>
/// Turns noisy shifts y, one for each cell of a grid, into a plane plus a local mean of what the plane leaves.
/// The plane holds any rotation or error of scale. The mean has the weights w exp(−|Δx| / a − |Δy| / b), whose
/// sharp peak follows the edges of tiles. The lengths a and b are those that best predict each cell from the others.
/// </summary>
internal sealed class ShiftSmoother
{
    /// <summary>In cells. The lengths that are tried start here, and double up to the size of the grid.</summary>
    private const double ShortestLength = 0.75;

    /// <summary>
    /// Far from any galaxy the local mean fades to zero, as if that had been measured with this weight.
    /// </summary>
    private readonly float _priorWeight;

    private readonly ShiftGrid _measured;
    private readonly double[] _weights;

    /// <summary>Per cell: the plane.</summary>
    private readonly Vector2[] _plane;

    /// <summary>Per cell: its own share in the plane's value there.</summary>
    private readonly float[] _leverage;

    /// <summary>Per cell: w (y − plane) along both axes, and w.</summary>
    private readonly Vector3[] _terms;

    /// <param name="weights">Per cell: 1 / σ² of its shift along either axis; 0 if it has no galaxy.</param>
    public ShiftSmoother(ShiftGrid measured, double[] weights)
    {
        _measured = measured;
        _weights = weights;
        int cells = weights.Count(weight => weight > 0);
        double typicalWeight = weights.Sum() / cells;
        (_plane, _leverage) = FitPlane(slopeWeight: typicalWeight);

        // The prior's variance is that of the true shifts about the plane, and at least one cell's noise.
        double chiSquared = weights
            .Select((weight, cell) => weight * (measured.Shifts[cell] - _plane[cell]).LengthSquared())
            .Sum();
        double varianceOverNoise = (chiSquared / (2 * cells)) - 1;
        _priorWeight = (float)(typicalWeight / Math.Max(1, varianceOverNoise));
        _terms = new Vector3[weights.Length];
        for (int cell = 0; cell < weights.Length; cell++)
        {
            _terms[cell] = (float)weights[cell] * new Vector3(measured.Shifts[cell] - _plane[cell], 1);
        }
    }

    /// <summary>The smoothing that predicts best. The plane alone is among those tried.</summary>
    public Fit Best()
    {
        (double X, double Y)? lengths = null;
        Vector3[] sums = _terms;
        double misfit = Misfit(sums);
        foreach (double alongX in Lengths(_measured.Across))
        {
            Vector3[] ofRows = Blur(_terms, alongX, alongRows: true);
            foreach (double alongY in Lengths(_measured.Down))
            {
                Vector3[] blurred = Blur(ofRows, alongY, alongRows: false);
                double trial = Misfit(blurred);
                if (trial < misfit)
                {
                    (lengths, sums, misfit) = ((alongX, alongY), blurred, trial);
                }
            }
        }

        var shifts = new Vector2[_plane.Length];
        double parameters = 0;
        for (int cell = 0; cell < shifts.Length; cell++)
        {
            float total = lengths is null ? float.PositiveInfinity : sums[cell].Z + _priorWeight;
            shifts[cell] = _plane[cell] + (new Vector2(sums[cell].X, sums[cell].Y) / total);
            parameters += _leverage[cell] + (_weights[cell] / total);
        }

        return new Fit(_measured with { Shifts = shifts }, (MisfitOfConstant() - misfit) / 2, parameters);
    }

    private static IEnumerable<double> Lengths(int cells)
    {
        for (double length = ShortestLength; length < 2 * cells; length *= 2)
        {
            yield return length;
        }
    }

    /// <summary>Σ terms exp(−|distance| / length) along one axis, by a running sum in each direction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector3[] Blur(Vector3[] terms, double length, bool alongRows)
    {
        (int across, int down) = (_measured.Across, _measured.Down);
        (int lines, int lineStep, int count, int step) = alongRows
            ? (down, across, across, 1)
            : (across, 1, down, across);
        float decay = (float)Math.Exp(-1 / length);
        var sums = new Vector3[terms.Length];
        for (int line = 0; line < lines; line++)
        {
            int first = line * lineStep;
            int last = first + ((count - 1) * step);
            Vector3 running = default;
            for (int cell = first; cell <= last; cell += step)
            {
                running = terms[cell] + (decay * running);
                sums[cell] = running;
            }

            running = default;
            for (int cell = last; cell >= first; cell -= step)
            {
                sums[cell] += decay * running;
                running = terms[cell] + (decay * running);
            }
        }

        return sums;
    }

    /// <summary>χ² of each cell's shift about what the other cells predict for it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Misfit(Vector3[] sums)
    {
        double misfit = 0;
        for (int cell = 0; cell < sums.Length; cell++)
        {
            Vector3 others = sums[cell] - _terms[cell];
            Vector2 local = new Vector2(others.X, others.Y) / (others.Z + _priorWeight);
            Vector2 residual = (_measured.Shifts[cell] - _plane[cell] - local) / (1 - _leverage[cell]);
            misfit += _weights[cell] * residual.LengthSquared();
        }

        return misfit;
    }

    /// <summary>The same χ² for one shift over the whole grid.</summary>
    private double MisfitOfConstant()
    {
        double total = _weights.Sum();
        Vector2 mean = _measured.MeanWith(_weights);
        double misfit = 0;
        for (int cell = 0; cell < _weights.Length; cell++)
        {
            double leverage = _weights[cell] / total;
            misfit += _weights[cell] * (_measured.Shifts[cell] - mean).LengthSquared() / Math.Pow(1 - leverage, 2);
        }

        return misfit;
    }

    /// <summary>Weighted least squares for c₀ + c₁ column + c₂ row.</summary>
    /// <param name="slopeWeight">Of a prior that keeps a slope at zero if the galaxies lie in one line.</param>
    private (Vector2[] Plane, float[] Leverage) FitPlane(double slopeWeight)
    {
        const int Terms = 3;
        double[] TermsAt(int cell) => [1, cell % _measured.Across, cell / _measured.Across];

        double[] normal = [0, 0, 0, 0, slopeWeight, 0, 0, 0, slopeWeight];
        var ofX = new double[Terms];
        var ofY = new double[Terms];
        for (int cell = 0; cell < _weights.Length; cell++)
        {
            double[] terms = TermsAt(cell);
            for (int i = 0; i < Terms; i++)
            {
                ofX[i] += _weights[cell] * terms[i] * _measured.Shifts[cell].X;
                ofY[i] += _weights[cell] * terms[i] * _measured.Shifts[cell].Y;
                for (int j = 0; j < Terms; j++)
                {
                    normal[(i * Terms) + j] += _weights[cell] * terms[i] * terms[j];
                }
            }
        }

        Cholesky.Factor(normal, Terms);
        Cholesky.Solve(normal, ofX);
        Cholesky.Solve(normal, ofY);
        var plane = new Vector2[_weights.Length];
        var leverage = new float[_weights.Length];
        for (int cell = 0; cell < plane.Length; cell++)
        {
            double[] terms = TermsAt(cell);
            plane[cell] = new Vector2((float)LaneSums.Dot(terms, ofX), (float)LaneSums.Dot(terms, ofY));
            Cholesky.Whiten(normal, terms);
            leverage[cell] = (float)(_weights[cell] * LaneSums.Dot(terms, terms));
        }

        return (plane, leverage);
    }

    /// <param name="Gain">How much better than one constant it predicts cells that are left out, in ln 𝓛.</param>
    /// <param name="Parameters">
    /// The effective number along either axis: the sum of the cells' shares in their own values.
    /// </param>
    public sealed record Fit(ShiftGrid Grid, double Gain, double Parameters);
}
