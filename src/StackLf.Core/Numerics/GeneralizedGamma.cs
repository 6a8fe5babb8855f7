using MathNet.Numerics;

namespace StackLf.Numerics;

/// <summary>
/// The generalised gamma distribution (Stacy 1962), set by its mean m, deviation s and shape h:
/// f(z) = exp(k y − eʸ) / (h z Γ(k)), with y = ln(z / θ) / h and θ = m Γ(k) / Γ(k + h).
/// It keeps z above zero without moving the mean. Its skewness is about (3 − 1/h) s / m, so h = 1/3 is nearly a normal
/// distribution, and h = 1 is the gamma distribution.
/// </summary>
internal readonly struct GeneralizedGamma
{
    /// <summary>
    /// With v = (s/m)², the series of ln Γ gives k = h²/v + (1 − h)²/2 for small v. Dividing the second term by
    /// 1 + 3v holds the deviation to 2% up to s/m = 0.75, for h from 1/3 to 1.
    /// </summary>
    private const double WideCorrection = 3;

    private readonly double _h;
    private readonly double _k;
    private readonly double _logTheta;
    private readonly double _logNorm;

    private GeneralizedGamma(double h, double k, double logTheta, double logNorm)
    {
        _h = h;
        _k = k;
        _logTheta = logTheta;
        _logNorm = logNorm;
    }

    public static GeneralizedGamma Of(double mean, double deviation, double h)
    {
        double v = deviation * deviation / (mean * mean);
        double k = (h * h / v) + (0.5 * (1 - h) * (1 - h) / (1 + (WideCorrection * v)));
        double logGamma = SpecialFunctions.GammaLn(k);
        double logTheta = Math.Log(mean) + logGamma - SpecialFunctions.GammaLn(k + h);
        return new GeneralizedGamma(h, k, logTheta, -logGamma - Math.Log(h));
    }

    public double Density(double logZ)
    {
        double y = (logZ - _logTheta) / _h;
        return Math.Exp(_logNorm + (_k * y) - Math.Exp(y) - logZ);
    }
}
