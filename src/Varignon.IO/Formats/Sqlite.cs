using Microsoft.Data.Sqlite;

namespace Varignon.IO.Formats;

/// <summary>
/// A database in a temporary file of its own, as SQLite reads and writes files and not streams. The file is deleted
/// when this is disposed.
/// </summary>
internal sealed class Sqlite : IDisposable
{
    private readonly string _folder = TemporaryFiles.NewFolder();
    private readonly SqliteConnection _connection;

    /// <summary>
    /// Opens a copy of the <paramref name="content"/> and its <paramref name="log"/>, or a new database.
    /// </summary>
    public Sqlite(byte[]? content = null, byte[]? log = null)
    {
        // A pooled connection would keep the file open after it is closed here.
        var settings = new SqliteConnectionStringBuilder { DataSource = Location, Pooling = false };
        _connection = new SqliteConnection(settings.ToString());
        try
        {
            if (content is not null)
                TemporaryFiles.WriteAllBytes(Location, content);
            if (log is not null)
                TemporaryFiles.WriteAllBytes(Location + InputFile.LogSuffix, log);
            _connection.Open();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>Stops a <see cref="Query"/> between two rows.</summary>
    public CancellationToken Cancellation { get; init; }

    private string Location => Path.Combine(_folder, "database");

    /// <summary>Whether the bytes start as an SQLite database does.</summary>
    public static bool IsDatabase(ReadOnlySpan<byte> bytes) => bytes.StartsWith("SQLite format 3"u8);

    /// <summary>Quotes any text as the name of a table or a column.</summary>
    public static string Name(string text)
    {
        // A null character would end the statement.
        string withoutNulls = text.Replace("\0", "", StringComparison.Ordinal);
        string escaped = withoutNulls.Replace("\"", "\"\"", StringComparison.Ordinal);
        return $"\"{escaped}\"";
    }

    /// <summary>A statement whose parameters are called $0, $1 and so on.</summary>
    public SqliteCommand Prepare(string sql, params object?[] values)
    {
        SqliteCommand command = _connection.CreateCommand();
        command.CommandText = sql;
        for (int index = 0; index < values.Length; index++)
            command.Parameters.AddWithValue($"${index}", values[index] ?? DBNull.Value);
        return command;
    }

    public void Run(string sql, params object?[] values)
    {
        using SqliteCommand command = Prepare(sql, values);
        command.ExecuteNonQuery();
    }

    public (string[] Columns, List<object[]> Rows) Query(string sql, params object?[] values)
    {
        using SqliteCommand command = Prepare(sql, values);
        using SqliteDataReader reader = command.ExecuteReader();
        var rows = new List<object[]>();
        while (reader.Read())
        {
            Cancellation.ThrowIfCancellationRequested();
            var row = new object[reader.FieldCount];
            reader.GetValues(row);
            rows.Add(row);
        }

        string[] columns = [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetName)];
        return (columns, rows);
    }

    /// <summary>Closes the database and writes it out.</summary>
    public void CopyTo(Stream stream)
    {
        _connection.Close();
        using FileStream file = File.OpenRead(Location);
        file.CopyTo(stream);
    }

    public void Dispose()
    {
        _connection.Dispose();
        TemporaryFiles.Remove(_folder);
    }
}
