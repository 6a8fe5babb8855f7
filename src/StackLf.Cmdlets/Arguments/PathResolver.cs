namespace StackLf.Cmdlets.Arguments;

/// <summary>Turns paths as the user typed them into full ones, through PowerShell's drives and location.</summary>
internal sealed class PathResolver(PSCmdlet cmdlet)
{
    /// <summary>The files that -Path (with wildcards) or -LiteralPath names, each once.</summary>
    public List<string> Files(string[]? path, string[]? literalPath)
    {
        IEnumerable<string> named = (literalPath ?? []).Select(Literal);
        IEnumerable<string> matched = (path ?? []).SelectMany(Matching);
        return [.. named.Concat(matched).Distinct()];
    }

    /// <summary>The files that a path names, which may hold wildcards or backticks that escape them.</summary>
    public List<string> Matching(string pattern)
    {
        bool hasEscapes = pattern.Contains('`', StringComparison.Ordinal);
        if (!hasEscapes && !WildcardPattern.ContainsWildcardCharacters(pattern))
        {
            return [Literal(pattern)];
        }

        List<string> files = Expand(pattern);
        if (files.Count == 0)
        {
            throw StackLfException.InFile(
                ErrorKind.FileNotFound,
                pattern,
                "No file matches.",
                "Check the path; use -LiteralPath if the name itself holds [ ] * or ?."
            );
        }

        return files;
    }

    /// <summary>For a parameter without a literal twin: a file of exactly that name wins over a pattern.</summary>
    public List<string> NamedOrMatching(string path)
    {
        string literal = Literal(path);
        return File.Exists(literal) ? [literal] : Matching(path);
    }

    /// <summary>One file-system path; it need not exist.</summary>
    public string Literal(string path)
    {
        StackLfException.Require(!path.Contains('\0'), "A path holds a null character. Remove it.");

        string resolved;
        ProviderInfo provider;
        try
        {
            resolved = cmdlet.SessionState.Path.GetUnresolvedProviderPathFromPSPath(path, out provider, out _);
        }
        catch (SessionStateException error)
        {
            throw StackLfException.InFile(ErrorKind.FileNotFound, path, error.Message, "Check the path.", error);
        }

        if (provider.Name != "FileSystem")
        {
            string cause = $"The path is in the {provider.Name} provider.";
            throw StackLfException.InFile(ErrorKind.FileNotFound, path, cause, "Give a file-system path.");
        }

        return resolved;
    }

    /// <summary>As <see cref="Literal"/>, for a parameter that may be left out.</summary>
    public string? Optional(string? path) => path is null ? null : Literal(path);

    private List<string> Expand(string pattern)
    {
        try
        {
            IEnumerable<string> matches = cmdlet.GetResolvedProviderPathFromPSPath(pattern, out _);
            return [.. matches.Where(File.Exists).Order(StringComparer.Ordinal)];
        }
        catch (Exception error) when (error is SessionStateException or WildcardPatternException)
        {
            return [];
        }
    }
}
