using System.Runtime.CompilerServices;
using StackLf.Formats.Tables;
using StackLf.Foundation;
using StackLf.Sky;

namespace StackLf.Catalogs;

/// <summary>
/// Finds galaxies that are listed twice. A repeat has the same id and lies within an arcsecond, so neither ids that a
/// spreadsheet rounded nor two files' running numbers make repeats. Where an id is absent or rounded, the
/// magnitude and redshift must agree instead.
/// </summary>
/// <remarks>
/// The sky is cut into cells, and each galaxy is filed in a hash table under its cell,
/// so that it is compared with its neighbours alone.
/// </remarks>
internal sealed class DuplicateFinder
{
    private const double MatchRadiusDeg = 1 / SkyVector.ArcsecPerDegree;

    // Two listings of one galaxy may have been rounded differently, to three decimals in r and four in z.
    private const double MagnitudeTolerance = 0.002;
    private const double RedshiftTolerance = 2e-4;

    /// <summary>Wide enough that most match circles lie within one cell.</summary>
    private const double CellDeg = 20 * MatchRadiusDeg;
    private const int CellsAroundSky = (int)((360 / CellDeg) + 0.5);

    /// <summary>Keeps the search in RA to a few cells near the poles.</summary>
    private const double SmallestCosDec = 0.05;

    /// <summary>Keeps a file that piles its rows on one spot from taking quadratic time.</summary>
    private const int MostProbes = 1000;

    private const int RowsBetweenCancellationChecks = 1 << 16;

    // A spreadsheet keeps 15 digits, so an id of 18 digits or more comes out ending in 000.
    private const ulong SmallestLongId = 100_000_000_000_000_000;
    private const ulong RoundedIdStep = 1000;

    private const int EmptySlot = 0;

    private readonly GalaxyColumns _galaxies;

    /// <summary>The hash table, with linear probing. A slot holds a row number plus one.</summary>
    private readonly int[] _slots;

    private DuplicateFinder(GalaxyColumns galaxies, int[] slots)
    {
        _galaxies = galaxies;
        _slots = slots;
    }

    /// <summary>A verdict for each row: <see cref="Rejection.Duplicate"/> for every listing but the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static byte[] Mark(GalaxyColumns galaxies, RunContext context)
    {
        var verdicts = new byte[galaxies.Count];
        if (IdsAscend(galaxies))
        {
            return verdicts;
        }

        var finder = new DuplicateFinder(galaxies, new int[SlotsFor(galaxies.Count)]);
        for (int row = 0; row < galaxies.Count; row++)
        {
            if (row % RowsBetweenCancellationChecks == 0)
            {
                context.Cancellation.ThrowIfCancellationRequested();
            }

            if (finder.IsAlreadyFiled(row))
            {
                verdicts[row] = (byte)Rejection.Duplicate;
            }
            else
            {
                finder.File(row);
            }
        }

        return verdicts;
    }

    /// <summary>Whether an id has lost digits: it is long and ends in zeros, or is in exponent form.</summary>
    public static bool IsRounded(GalaxyColumns galaxies, int row)
    {
        if (galaxies.HasNumericId(row))
        {
            ulong id = galaxies.Ids[row];
            return id >= SmallestLongId && id % RoundedIdStep == 0;
        }

        string? text = galaxies.IdTexts?[row];
        return text is not null && text.AsSpan().ContainsAny('E', 'e') && CellParser.TryNumber(text, out _);
    }

    /// <summary>Ids in strictly rising order, as a sorted query gives them, leave no room for a repeat.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool IdsAscend(GalaxyColumns galaxies)
    {
        for (int row = 1; row < galaxies.Count; row++)
        {
            if (galaxies.Ids[row] <= galaxies.Ids[row - 1] || !galaxies.HasNumericId(row))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A third of the table stays empty, which keeps the runs of filled slots short.</summary>
    private static int SlotsFor(int rows)
    {
        const int Spare = 16;
        return (int)Math.Min(Array.MaxLength, (rows * 3L / 2) + Spare);
    }

    private static int CellOf(double degrees) => (int)Math.Floor(degrees / CellDeg);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsAlreadyFiled(int row)
    {
        double ra = _galaxies.Ra[row];
        double dec = _galaxies.Dec[row];
        double raRadius = MatchRadiusDeg / Math.Max(SmallestCosDec, Math.Cos(dec * SkyVector.Radian));
        for (int decCell = CellOf(dec - MatchRadiusDeg); decCell <= CellOf(dec + MatchRadiusDeg); decCell++)
        {
            for (int raCell = CellOf(ra - raRadius); raCell <= CellOf(ra + raRadius); raCell++)
            {
                if (IsFiledInCell(row, raCell, decCell, raRadius))
                {
                    return true;
                }
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsFiledInCell(int row, int raCell, int decCell, double raRadius)
    {
        int slot = FirstSlot(raCell, decCell);
        for (int probe = 0; probe < MostProbes && _slots[slot] != EmptySlot; probe++)
        {
            int filedRow = _slots[slot] - 1;
            if (Coincide(row, filedRow, raRadius) && AreSameGalaxy(row, filedRow))
            {
                return true;
            }

            slot = NextSlot(slot);
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void File(int row)
    {
        int slot = FirstSlot(CellOf(_galaxies.Ra[row]), CellOf(_galaxies.Dec[row]));
        for (int probe = 0; probe < MostProbes; probe++)
        {
            if (_slots[slot] == EmptySlot)
            {
                _slots[slot] = row + 1;
                return;
            }

            slot = NextSlot(slot);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Coincide(int row, int other, double raRadius)
    {
        double decOffset = _galaxies.Dec[row] - _galaxies.Dec[other];
        if (Math.Abs(decOffset) > MatchRadiusDeg)
        {
            return false;
        }

        double raOffset = Math.IEEERemainder(_galaxies.Ra[row] - _galaxies.Ra[other], 360);
        return Math.Abs(raOffset) <= raRadius;
    }

    /// <summary>Whether two rows at one position list the same galaxy.</summary>
    private bool AreSameGalaxy(int row, int other)
    {
        if (_galaxies.HasNumericId(row) && _galaxies.Ids[row] == _galaxies.Ids[other])
        {
            return true;
        }

        if (HasExactId(row) && HasExactId(other))
        {
            return _galaxies.IdOf(row) == _galaxies.IdOf(other);
        }

        double magnitudeOffset = _galaxies.MagnitudeR[row] - _galaxies.MagnitudeR[other];
        double redshiftOffset = _galaxies.Redshift[row] - _galaxies.Redshift[other];
        bool mayShareRedshift = double.IsNaN(redshiftOffset) || Math.Abs(redshiftOffset) < RedshiftTolerance;
        return Math.Abs(magnitudeOffset) < MagnitudeTolerance && mayShareRedshift;
    }

    private bool HasExactId(int row)
    {
        bool hasId = _galaxies.HasNumericId(row) || !string.IsNullOrEmpty(_galaxies.IdTexts?[row]);
        return hasId && !IsRounded(_galaxies, row);
    }

    /// <summary>Scatters the cells evenly over the table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FirstSlot(int raCell, int decCell)
    {
        // Two of SplitMix64's multipliers.
        const ulong FirstMultiplier = 0x9E3779B97F4A7C15;
        const ulong SecondMultiplier = 0xBF58476D1CE4E5B9;

        int wrappedRaCell = (raCell + CellsAroundSky) % CellsAroundSky;
        ulong hash = (uint)wrappedRaCell | ((ulong)(uint)decCell << 32);
        hash *= FirstMultiplier;
        hash ^= hash >> 29;
        hash *= SecondMultiplier;

        // hash × length / 2⁶⁴ lies within the table, and needs no division.
        return (int)Math.BigMul(hash, (ulong)_slots.Length, out _);
    }

    private int NextSlot(int slot) => (slot + 1) % _slots.Length;
}
