using System.Runtime.CompilerServices;
using StackLf.Foundation;
using StackLf.Numerics;

namespace StackLf.Sky;

/// <summary>
/// Positions sorted into strips of declination, and by right ascension within each, to find those near any point.
/// </summary>
internal sealed class SkyStrips
{
    private const double StripDeg = 1.0 / 30;
    private const int Strips = (int)(180 / StripDeg) + 1;

    /// <summary>The positions' numbers, strip after strip. The two coordinates are in the same order.</summary>
    private readonly int[] _order;
    private readonly int[] _starts;
    private readonly double[] _ra;
    private readonly double[] _dec;

    private SkyStrips(int[] order, int[] starts)
    {
        _order = order;
        _starts = starts;
        _ra = LargeArray.Of<double>(order.Length);
        _dec = LargeArray.Of<double>(order.Length);
    }

    /// <summary>Indexes some rows of two columns in degrees. A position's number is its place among those rows.</summary>
    public static SkyStrips Of(double[] ra, double[] dec, int[] rows, RunContext context)
    {
        (int[] order, int[] starts) = CountingSort.Of(Array.ConvertAll(rows, row => StripOf(dec[row])), Strips);
        var strips = new SkyStrips(order, starts);
        void SortStrip(int strip)
        {
            (int start, int end) = (starts[strip], starts[strip + 1]);
            for (int i = start; i < end; i++)
            {
                strips._ra[i] = ra[rows[order[i]]];
            }

            Array.Sort(strips._ra, order, start, end - start);
            for (int i = start; i < end; i++)
            {
                strips._dec[i] = dec[rows[order[i]]];
            }
        }

        context.For(Strips, SortStrip);
        return strips;
    }

    /// <summary>Lists the positions between two radii of a point, which are small enough for the sky to be flat.</summary>
    public void FindInRing(double ra, double dec, double innerDeg, double outerDeg, List<int> found)
    {
        found.Clear();
        var ring = new Ring(dec, Math.Cos(dec * SkyVector.Radian), innerDeg * innerDeg, outerDeg * outerDeg);
        double reach = Math.Min(180, outerDeg / ring.CosDec);
        for (int strip = StripOf(dec - outerDeg); strip <= StripOf(dec + outerDeg); strip++)
        {
            Scan(strip, ra, reach, ring, found);

            // The ring may run over the seam at 0° and 360°.
            if (ra - reach < 0 || ra + reach > 360)
            {
                Scan(strip, ra < 180 ? ra + 360 : ra - 360, reach, ring, found);
            }
        }
    }

    private static int StripOf(double dec) => Math.Clamp((int)((dec + 90) / StripDeg), 0, Strips - 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scan(int strip, double ra, double reach, Ring ring, List<int> found)
    {
        // The first position that is not west of the ring, by bisection.
        (int first, int end) = (_starts[strip], _starts[strip + 1]);
        for (int last = end; first < last; )
        {
            int middle = (first + last) / 2;
            (first, last) = _ra[middle] < ra - reach ? (middle + 1, last) : (first, middle);
        }

        for (int i = first; i < end && _ra[i] < ra + reach; i++)
        {
            double east = (_ra[i] - ra) * ring.CosDec;
            double north = _dec[i] - ring.Dec;
            double squared = (east * east) + (north * north);
            if (squared >= ring.InnerSquared && squared < ring.OuterSquared)
            {
                found.Add(_order[i]);
            }
        }
    }

    private readonly record struct Ring(double Dec, double CosDec, double InnerSquared, double OuterSquared);
}
