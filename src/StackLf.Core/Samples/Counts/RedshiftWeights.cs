using System.Runtime.CompilerServices;
using StackLf.Catalogs;
using StackLf.Numerics;

namespace StackLf.Samples.Counts;

/// <summary>
/// Counts the galaxies that have no usable redshift, through those of like magnitude and colour that have one. In each
/// cell of r and g − r, a galaxy with a redshift gets the weight w = 1 + (those without) / (those with).
/// </summary>
/// <remarks>
/// A galaxy without a redshift has no spectrum, so it is like the others that have none. Galaxies with spectra share in
/// the weight only where the others are too few.
/// </remarks>
internal sealed class RedshiftWeights
{
    // Galaxies are counted in fine steps, from the slices' depth toward bright magnitudes, and in g − r from −0.5 to 3.
    private const double MagnitudeStep = 0.1;
    private const int MagnitudeSteps = 120;
    private const double Bluest = -0.5;
    private const double ColorStep = 0.05;
    private const int ColorSteps = 70;

    /// <summary>The step of the galaxies that have no colour.</summary>
    private const int NoColor = ColorSteps;

    private const int StepsPerMagnitude = ColorSteps + 1;

    // Steps join until they hold so many galaxies with redshifts: first in magnitude, and then in colour.
    private const int FewestInBand = 200;
    private const int FewestInCell = 10;

    private readonly GalaxyColumns _all;
    private readonly double _depth;

    // Per step.
    private readonly int[] _photometric = new int[MagnitudeSteps * StepsPerMagnitude];
    private readonly int[] _spectroscopic = new int[MagnitudeSteps * StepsPerMagnitude];
    private readonly int[] _missing = new int[MagnitudeSteps * StepsPerMagnitude];
    private readonly bool[] _hasSpectrum;

    /// <param name="catalog">The galaxies with redshifts, which the others follow.</param>
    /// <param name="depth">Fainter galaxies are in no slice, and get no weight.</param>
    /// <param name="isCounted">Which rows lie on the sky in use.</param>
    public RedshiftWeights(GalaxyColumns catalog, double depth, Predicate<int> isCounted)
    {
        _all = catalog.IncludingThoseWithoutRedshift();
        _depth = depth;
        _hasSpectrum = new bool[catalog.Count];
        catalog.Replaced.ForEach(replaced => _hasSpectrum[replaced.Row] = true);
        for (int row = 0; row < _all.Count; row++)
        {
            if (_all.MagnitudeR[row] <= depth && isCounted(row))
            {
                int[] counts =
                    row >= catalog.Count ? _missing
                    : _hasSpectrum[row] ? _spectroscopic
                    : _photometric;
                counts[StepOf(row)]++;
            }
        }
    }

    /// <summary>The galaxies without a redshift that are bright enough for the slices.</summary>
    public int Missing => _missing.Sum();

    /// <summary>Those with one.</summary>
    public int Present => _photometric.Sum() + _spectroscopic.Sum();

    /// <summary>Per row, those without a redshift included.</summary>
    /// <param name="byColor">False gives the weights that magnitude alone would.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float[] OfRows(bool byColor = true)
    {
        var ofPhotometric = new double[_missing.Length];
        var ofSpectroscopic = new double[_missing.Length];
        int WithRedshifts(int magnitude) => StepsOf(magnitude).Sum(step => _photometric[step] + _spectroscopic[step]);
        foreach (int[] band in Join(Rows.All(MagnitudeSteps), WithRedshifts, FewestInBand))
        {
            ShareOut(band, byColor, ofPhotometric, ofSpectroscopic);
        }

        float[] weights = LargeArray.Of<float>(_all.Count);
        Array.Fill(weights, 1);
        for (int row = 0; row < _hasSpectrum.Length; row++)
        {
            double[] added = _hasSpectrum[row] ? ofSpectroscopic : ofPhotometric;
            weights[row] += _all.MagnitudeR[row] <= _depth ? (float)added[StepOf(row)] : 0;
        }

        return weights;
    }

    private static IEnumerable<int> StepsOf(int magnitude) =>
        Enumerable.Range(magnitude * StepsPerMagnitude, StepsPerMagnitude);

    /// <summary>Runs of steps that each hold enough galaxies. What is left at the end joins the last run.</summary>
    private static List<int[]> Join(int[] steps, Func<int, int> galaxiesIn, int fewest)
    {
        int[] counts = Array.ConvertAll(steps, step => galaxiesIn(step));
        List<int[]> runs = [];
        (int start, int held, int remaining) = (0, 0, counts.Sum());
        for (int i = 0; i < steps.Length; i++)
        {
            held += counts[i];
            remaining -= counts[i];
            if (i == steps.Length - 1 || (held >= fewest && remaining >= fewest))
            {
                runs.Add(steps[start..(i + 1)]);
                (start, held) = (i + 1, 0);
            }
        }

        return runs;
    }

    /// <summary>Adds w − 1 to the steps of one band of magnitude.</summary>
    private void ShareOut(int[] band, bool byColor, double[] ofPhotometric, double[] ofSpectroscopic)
    {
        int[] StepsIn(int[] colors) =>
            [.. band.SelectMany(magnitude => colors.Select(color => (magnitude * StepsPerMagnitude) + color))];

        int[] whole = StepsIn(Rows.All(StepsPerMagnitude));
        bool needsSpectra =
            whole.Sum(step => _photometric[step]) < Math.Max(FewestInCell, whole.Sum(step => _missing[step]));
        int Bearers(int[] steps) => steps.Sum(step => _photometric[step] + (needsSpectra ? _spectroscopic[step] : 0));

        List<int[]> cells = byColor
            ?
            [
                .. Join(Rows.All(ColorSteps), color => Bearers(StepsIn([color])), FewestInCell)
                    .Append([NoColor])
                    .Select(StepsIn),
            ]
            : [whole];
        foreach (int[] cell in cells)
        {
            // Where galaxies with a colour, or those without, have next to no redshifts, the whole band stands for them.
            int[] bearing = Bearers(cell) >= FewestInCell ? cell : whole;
            double added = (double)cell.Sum(step => _missing[step]) / Math.Max(1, Bearers(bearing));
            foreach (int step in bearing)
            {
                ofPhotometric[step] += added;
                ofSpectroscopic[step] += needsSpectra ? added : 0;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int StepOf(int row)
    {
        int magnitude = Math.Min((int)((_depth - _all.MagnitudeR[row]) / MagnitudeStep), MagnitudeSteps - 1);
        float color = _all.ColorOf(row);
        int colorStep = float.IsFinite(color)
            ? (int)Math.Clamp((color - Bluest) / ColorStep, 0, ColorSteps - 1)
            : NoColor;
        return (magnitude * StepsPerMagnitude) + colorStep;
    }
}
