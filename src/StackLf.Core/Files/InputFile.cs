using System.Security.Cryptography;
using StackLf.Files;
using StackLf.Foundation.Running;

namespace StackLf;

/// <summary>A file that went into a result, as it was when it was read.</summary>
public sealed class InputFile
{
    /// <summary>Few calls to the system, and still within the processor's cache.</summary>
    private const int ChecksumBlockBytes = 1 << 16;

    private string? _sha256;

    internal InputFile() { }

    public string Path { get; internal init; } = "";

    public long Length { get; internal init; }

    public DateTime LastWriteTimeUtc { get; internal init; }

    /// <summary>
    /// The checksum in hexadecimal, computed on first use so that a plain run does not pay for it.
    /// Null if the file has changed or gone before then.
    /// </summary>
    public string? Sha256
    {
        get => _sha256 ??= ComputeChecksum();
        internal init => _sha256 = value;
    }

    public override string ToString() => Path;

    /// <summary>The file as it is now. It must exist.</summary>
    internal static InputFile Of(string path)
    {
        // A link has a size and a date of its own, which say nothing about the data.
        var file = new FileInfo(Links.Resolve(path));
        if (!file.Exists)
        {
            throw StackLfException.InFile(ErrorKind.FileNotFound, path, WhyAbsent(path, file), "Check the path.");
        }

        return new InputFile
        {
            Path = System.IO.Path.GetFullPath(path),
            Length = file.Length,
            LastWriteTimeUtc = file.LastWriteTimeUtc,
        };
    }

    /// <summary>Whether another look at the file found the same size and date.</summary>
    internal bool IsUnchangedIn(InputFile other) =>
        Length == other.Length && LastWriteTimeUtc == other.LastWriteTimeUtc;

    /// <summary>Takes the checksum from another look at the same file, which saves reading it again.</summary>
    internal void TakeChecksum(InputFile other)
    {
        if (IsUnchangedIn(other))
        {
            _sha256 ??= other.Sha256;
        }
    }

    private static string WhyAbsent(string path, FileInfo target)
    {
        if (Directory.Exists(path))
        {
            return "This is a folder, not a file.";
        }

        bool isLink = new FileInfo(path).LinkTarget is not null;
        return isLink ? $"It is a link to '{target.FullName}', which does not exist." : "The file does not exist.";
    }

    private string? ComputeChecksum()
    {
        try
        {
            if (!IsUnchangedIn(Of(Path)))
            {
                return null;
            }

            using FileStream stream = File.OpenRead(Path);
            using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
            var block = new byte[ChecksumBlockBytes];
            for (int read = stream.Read(block); read > 0; read = stream.Read(block))
            {
                StopSignal.ThrowIfRaised();
                hash.AppendData(block, 0, read);
            }

            return Convert.ToHexStringLower(hash.GetHashAndReset());
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or StackLfException)
        {
            return null;
        }
    }
}
