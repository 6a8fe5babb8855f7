using System.Runtime.CompilerServices;
using StackLf.Foundation;

namespace StackLf.ForwardModel.Redshifts.Calibration;

/// <summary>A catalogue as a calibration sees it.</summary>
/// <param name="Galaxies">By their photometric redshifts, whether or not they have spectra.</param>
/// <param name="IsExact">Per row: whether its true redshift is known.</param>
/// <param name="Redshifts">Per row: that true redshift, where it is known.</param>
internal sealed record CalibrationData(AlikeGalaxies Galaxies, bool[] IsExact, double[] Redshifts, RedshiftGrid Grid);

/// <summary>One of the two readings of a catalogue's redshifts, from which a calibration starts.</summary>
internal sealed class StartingModel
{
    private readonly CalibrationData _data;
    private readonly RunContext _context;

    /// <summary>Per shell and kind.</summary>
    private readonly StartingOdds[][] _odds;

    /// <param name="measurement">Null reads the catalogue's redshifts as posterior means.</param>
    public StartingModel(CalibrationData data, MeasurementModel? measurement, RunContext context)
    {
        _data = data;
        _context = context;
        _odds = new StartingOdds[Shells.Length][];
        context.For(Shells.Length, shell => _odds[shell] = StartingOdds.Of(Shells[shell], measurement, data.Grid));
    }

    private GalaxyKind[][] Shells => _data.Galaxies.Shells;

    public GalaxyKind[] KindsOf(Predicate<GalaxyKind> isMember) =>
        [.. Shells.SelectMany(shell => Array.FindAll(shell, isMember))];

    /// <summary>Σ ln P₀(z) over the spectra of some kinds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LogLikelihoodOfSpectra(Predicate<GalaxyKind> isMember)
    {
        double sum = 0;
        for (int shell = 0; shell < Shells.Length; shell++)
        {
            for (int kind = 0; kind < Shells[shell].Length; kind++)
            {
                foreach (int row in isMember(Shells[shell][kind]) ? Shells[shell][kind].Rows.AsSpan() : [])
                {
                    if (_data.IsExact[row])
                    {
                        sum += Math.Log(_odds[shell][kind].ChanceOf(_data.Grid.CellOf(_data.Redshifts[row])));
                    }
                }
            }
        }

        return sum;
    }

    /// <summary>Some of the kinds as a group that has yet to be fitted; null if there are none.</summary>
    /// <param name="pairs">The members' close pairs, if the group is calibrated on them.</param>
    public CalibratedGroup? Group(Predicate<GalaxyKind> isMember, Calibrator calibrator, ClosePairs? pairs = null)
    {
        GalaxyKind[] kinds = KindsOf(isMember);
        if (kinds.Length == 0)
        {
            return null;
        }

        var terms = new CalibrationTerms(kinds, _data.Grid, withClustering: pairs is not null);
        CalibrationKind Prepare(GalaxyKind kind, StartingOdds odds)
        {
            (int photometric, float[]? spectra) = SortBySpectra(kind);
            float[]? observed = calibrator == Calibrator.Spectra ? spectra : pairs?.Counts[kind];
            return new CalibrationKind(kind, photometric, odds, terms.FactorsOf(kind), observed);
        }

        var shells = new CalibrationKind[Shells.Length][];
        _context.For(shells.Length, shell =>
            shells[shell] = [
                .. Shells[shell]
                    .Zip(_odds[shell])
                    .Where(kind => isMember(kind.First))
                    .Select(kind => Prepare(kind.First, kind.Second)),
            ]
        );
        CalibrationKind[][] occupied = Array.FindAll(shells, shell => shell.Length > 0);
        return new CalibratedGroup(occupied, terms, _data.Grid, calibrator, _context, pairs?.Dispersion ?? 1);
    }

    /// <summary>How many of a kind have no spectrum, and the others by redshift cell; null if there are none.</summary>
    private (int Photometric, float[]? Spectra) SortBySpectra(GalaxyKind kind)
    {
        int photometric = 0;
        float[]? spectra = null;
        foreach (int row in kind.Rows.AsSpan())
        {
            if (_data.IsExact[row])
            {
                spectra ??= new float[_data.Grid.Cells];
                spectra[_data.Grid.CellOf(_data.Redshifts[row])]++;
            }
            else
            {
                photometric++;
            }
        }

        return (photometric, spectra);
    }
}
