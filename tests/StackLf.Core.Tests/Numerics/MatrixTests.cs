using MathNet.Numerics.LinearAlgebra;
using StackLf.ForwardModel.Luminosities;
using StackLf.Inference.Likelihood;
using StackLf.Numerics;
using StackLf.Randomness;

namespace StackLf.Tests;

/// <summary>
/// The tuned matrix sums, against MathNet's plain ones. The sizes lie on and off the vectors' lengths.
/// </summary>
public class MatrixTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(8)]
    [InlineData(37)]
    public void The_inverse_from_a_factor_is_the_inverse(int size)
    {
        var random = new RandomStream(1, "matrix", size);
        var root = Matrix<double>.Build.Dense(size, size, (_, _) => random.Uniform() < 0.6 ? 0 : random.Normal());
        Matrix<double> matrix = root.TransposeAndMultiply(root) + Matrix<double>.Build.DenseIdentity(size);
        double[] factor = matrix.ToRowMajorArray();

        Assert.True(Cholesky.Factor(factor, size));

        double[] expected = matrix.Inverse().ToRowMajorArray();
        Assert.All(Cholesky.Inverse(factor, size), (value, entry) => Assert.Equal(expected[entry], value, 1e-12));
    }

    [Theory]
    [InlineData(5)]
    [InlineData(16)]
    [InlineData(43)]
    public void Sparse_outer_products_add_up_as_dense_ones(int size)
    {
        var random = new RandomStream(2, "gradients", size);
        var sum = new OuterProductSum(size);
        Matrix<double> expected = Matrix<double>.Build.Dense(size, size);
        for (int galaxy = 0; galaxy < 50; galaxy++)
        {
            Link[] links =
            [
                .. Enumerable.Range(0, 4).Select(_ => new Link(0, random.Below(size), (float)random.Normal())),
            ];
            Vector<double> gradient = Vector<double>.Build.Dense(size);
            Array.ForEach(links, link => gradient[link.Parameter] += 2 * link.Weight);
            double weight = random.Uniform();
            expected += weight * gradient.OuterProduct(gradient);

            sum.AddSlopes(links, [2]);
            sum.FinishGalaxy(weight);
        }

        var found = new double[size * size];
        sum.AddTo(found);
        Matrix<double> difference = Matrix<double>.Build.DenseOfRowMajor(size, size, found) - expected;
        Assert.InRange(difference.LowerTriangle().FrobeniusNorm(), 0, 1e-10);
    }
}
