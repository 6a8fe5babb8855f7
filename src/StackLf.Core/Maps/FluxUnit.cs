using System.Globalization;
using System.Text.RegularExpressions;
using StackLf.Sky;

namespace StackLf.Maps;

internal enum SolidAngle
{
    Beam,
    Pixel,
    Steradian,
    SquareArcsecond,
}

/// <summary>A map's unit: so many jansky per some solid angle.</summary>
internal sealed partial record FluxUnit(double Jansky, SolidAngle Per)
{
    private const double Nano = 1e-9;
    private const double Micro = 1e-6;
    private const double Milli = 1e-3;
    private const double Kilo = 1e3;
    private const double Mega = 1e6;

    /// <summary>The keywords under which headers give the unit.</summary>
    public static IReadOnlyList<string> HeaderKeys { get; } = ["BUNIT", "QTTY____", "SIGUNIT", "ZUNITS"];

    /// <summary>
    /// Reads the usual spellings; null for anything else, and for one whose prefix could be milli or mega.
    /// </summary>
    public static FluxUnit? Parse(string text)
    {
        Match match = Spelling().Match(text.Trim());
        if (!match.Success)
        {
            match = Spelling().Match(InUsualOrder(text));
        }

        if (!match.Success)
        {
            return null;
        }

        SolidAngle per = SolidAngleIn(match);
        double? jansky = PrefixIn(match, per) * LeadingFactorIn(match);
        return jansky > 0 ? new FluxUnit(jansky.Value, per) : null;
    }

    /// <summary>What a pixel is multiplied by to give Jy/beam.</summary>
    public double ToJyPerBeam(double beamArcsec2, double pixelArcsec2)
    {
        const double RadiansPerArcsec = SkyVector.Radian / SkyVector.ArcsecPerDegree;
        double solidAnglesPerBeam = Per switch
        {
            SolidAngle.Beam => 1,
            SolidAngle.Pixel => beamArcsec2 / pixelArcsec2,
            SolidAngle.Steradian => beamArcsec2 * Math.Pow(RadiansPerArcsec, 2),
            _ => beamArcsec2,
        };
        return Jansky * solidAnglesPerBeam;
    }

    /// <summary>
    /// A product means the same in any order, and astropy writes "beam-1 Jy". This puts any number first,
    /// then the flux, then the solid angle.
    /// </summary>
    private static string InUsualOrder(string text)
    {
        string bare = text.Trim(' ', '[', ']');
        Match angle = InverseAngleFactor().Match(bare);
        string withoutAngle = bare.Remove(angle.Index, angle.Length).Insert(angle.Index, " ");
        Match flux = FluxFactor().Match(withoutAngle);
        string number = withoutAngle.Remove(flux.Index, flux.Length).Trim(' ', '.', '*', '(', ')');
        string closing = number.Contains('(', StringComparison.Ordinal) ? ")" : "";
        string inverse = angle.Value.StartsWith('/') ? angle.Value.Replace("(", "").Replace(")", "") : angle.Value;
        return $"{number}{closing} {flux.Value} {inverse}".Trim();
    }

    [GeneratedRegex(
        @"(beam|pixel|pix|sr|arcsec)(\*\*|\^)?(-[12]|[({]-[12][)}])|/\s*\(?(beam|pixel|pix|sr|arcsec(\*\*|\^)?2)\)?",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex InverseAngleFactor();

    [GeneratedRegex("[a-zµμ]*(jy|jansky)", RegexOptions.IgnoreCase)]
    private static partial Regex FluxFactor();

    /// <summary>The first letter tells every spelling apart.</summary>
    private static SolidAngle SolidAngleIn(Match match) =>
        char.ToLowerInvariant(match.Groups["per"].Value[0]) switch
        {
            'b' => SolidAngle.Beam,
            'p' => SolidAngle.Pixel,
            's' => SolidAngle.Steradian,
            _ => SolidAngle.SquareArcsecond,
        };

    private static double? PrefixIn(Match match, SolidAngle per) =>
        match.Groups["prefix"].Value.ToLowerInvariant() switch
        {
            "" => 1,
            "n" => Nano,
            "milli" => Milli,
            "k" => Kilo,
            "mega" => Mega,
            "m" => MilliOrMega(match, per),
            _ => Micro,
        };

    /// <summary>The letter m is either, and headers are often written all in one case. Null if it is unclear.</summary>
    private static double? MilliOrMega(Match match, SolidAngle per)
    {
        string jansky = match.Groups["jy"].Value;
        bool caseIsKept =
            jansky.StartsWith("Jy", StringComparison.Ordinal) || jansky.StartsWith("Ja", StringComparison.Ordinal);
        if (!caseIsKept)
        {
            // Only MJy/sr and mJy/beam are usual enough to be assumed.
            return per switch
            {
                SolidAngle.Steradian => Mega,
                SolidAngle.Beam => Milli,
                _ => null,
            };
        }

        if (match.Groups["prefix"].Value == "m")
        {
            return Milli;
        }

        // MJy/beam is more likely a slip for mJy/beam than meant.
        return per == SolidAngle.Beam ? null : Mega;
    }

    /// <summary>The number before the unit, as in "10**-3 Jy/beam" or "0.001 Jy/beam".</summary>
    private static double LeadingFactorIn(Match match)
    {
        Group power = match.Groups["power"];
        if (power.Success)
        {
            return Math.Pow(10, int.Parse(power.ValueSpan, CultureInfo.InvariantCulture));
        }

        Group factor = match.Groups["factor"];
        return factor.Success ? double.Parse(factor.ValueSpan, CultureInfo.InvariantCulture) : 1;
    }

    [GeneratedRegex(
        """
            ^\[?\s*
            (                                   # A leading number:
                ( 10(\*\*|\^)\(?(?<power>[+-]?[0-9]{1,2})\)?                    # 10**-3
                | 10(?<power>[+-][0-9]{1,2})                                    # 10-3
                | (?<factor>[0-9]{1,9}(\.[0-9]{0,20})?(e[+-]?[0-9]{1,2})?)      # 0.001 or 1e-3
                )
                [\s*.]*
            )?
            (?<prefix>milli|mega|micro|[mkunµμ])?\s?
            (?<jy>jy|jansky|janskys|janskies)
            (                                   # The solid angle, as in Jy/beam or Jy per beam,
                (\s*/\s*|[\s_]*per[\s_]*)
                (?<per>beam|bm|pixels?|pix|px|steradian|sterad|ster|str|sr|arcsec(\*\*|\^)?2)
            |                                   # or as in Jy beam-1 or Jy arcsec**-2.
                [\s.*]+
                ( (?<per>beam|pixel|pix|sr)(\*\*|\^)?[({]?-1[)}]?
                | (?<per>arcsec)(\*\*|\^)?[({]?-2[)}]?
                )
            )
            \s*\]?
            (\s+/\s+[a-z]{3,}\s+[a-z].*)?       # A card comment that some pipelines leave inside the quotes.
            $
            """,
        RegexOptions.IgnoreCase
            | RegexOptions.CultureInvariant
            | RegexOptions.IgnorePatternWhitespace
            | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Spelling();
}
