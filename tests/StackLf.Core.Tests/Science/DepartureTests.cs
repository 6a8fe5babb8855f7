using StackLf.ForwardModel.Parameters;
using StackLf.Inference.Likelihood.Departures;
using StackLf.Randomness;

namespace StackLf.Tests;

/// <summary>Boxes that are each measured on their own, for which everything is known in closed form.</summary>
public class DepartureTests
{
    private static readonly DepartureGrid Grid = new(new KnotAxis(0, 0.1, 2), FirstStep: 0, Boxes: 100);

    [Fact]
    public void A_departure_that_the_pixels_show_is_recovered_with_its_size()
    {
        const double Information = 10_000;
        var random = new RandomStream(1, "departure");
        double[] truth = [.. Enumerable.Range(0, Grid.Count).Select(_ => 0.1 * random.Normal())];

        Departure departure = Fit(Array.ConvertAll(truth, g => Information * g), Information);

        Assert.InRange(departure.Size, 0.085, 0.125);
        double shrinkage = Information / (Information + Math.Pow(departure.Size, -2));
        Assert.All(truth.Zip(departure.Best), pair => Assert.Equal(shrinkage * pair.First, pair.Second, 1e-9));
    }

    [Fact]
    public void A_smooth_departure_is_recovered_better_than_independent_boxes_could()
    {
        const double Information = 100;
        var random = new RandomStream(1, "departure");
        double[] truth = [.. Enumerable.Range(0, Grid.Count).Select(box => 0.15 * Math.Sin(box / 4.0))];
        double[] gradient = Array.ConvertAll(truth, g =>
            (Information * g) + (Math.Sqrt(Information) * random.Normal())
        );

        Departure departure = Fit(gradient, Information);

        // At best, boxes of variance v that are fitted one by one err by 1 / (C + 1 / v) in the square.
        double oneByOne = 1 / (Information + (1 / truth.Average(g => g * g)));
        double squaredError = truth.Zip(departure.Best, (g, fitted) => Math.Pow(fitted - g, 2)).Average();
        Assert.InRange(squaredError, 0, 0.75 * oneByOne);
    }

    /// <summary>The log-evidence is −(n / 2) ln(1 + τ² C), and the size is the last within 2 of that at 1%.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(25)]
    public void Without_any_the_size_is_the_largest_that_the_pixels_allow(double information)
    {
        double limit = Math.Sqrt((((1 + (1e-4 * information)) * Math.Exp(4.0 / Grid.Count)) - 1) / information);

        Assert.InRange(Fit(new double[Grid.Count], information).Size, limit / 1.25, limit);
    }

    private static Departure Fit(double[] gradient, double information)
    {
        var curvature = new double[Grid.Count * Grid.Count];
        for (int i = 0; i < Grid.Count; i++)
        {
            curvature[(i * Grid.Count) + i] = information;
        }

        return Departure.LargestAllowed(Grid, gradient, curvature, Make.Context);
    }
}
