using Microsoft.Data.Sqlite;

namespace Varignon.IO.Formats;

/// <summary>A database in a temporary file of its own, which is how SQLite reads and writes bytes. The file goes when this is disposed.</summary>
internal sealed class Sqlite : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("varignon");
    private readonly SqliteConnection _connection;

    /// <summary>Opens a copy of the <paramref name="content"/>, or else a new database.</summary>
    public Sqlite(byte[]? content = null)
    {
        _connection = new(new SqliteConnectionStringBuilder { DataSource = Location, Pooling = false }.ToString());
        try
        {
            if (content is not null)
                File.WriteAllBytes(Location, content);
            _connection.Open();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    private string Location => Path.Combine(_folder.FullName, "database");

    /// <summary>Any text as the name of a table or a column.</summary>
    public static string Name(string text) =>
        $"\"{text.Replace("\0", "", StringComparison.Ordinal).Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    /// <summary>A statement with the parameters $0, $1, ...</summary>
    public SqliteCommand Prepare(string sql, params object?[] values)
    {
        SqliteCommand command = _connection.CreateCommand();
        command.CommandText = sql;
        foreach ((int k, object? value) in values.Index())
            command.Parameters.AddWithValue($"${k}", value ?? DBNull.Value);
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
            rows.Add(new object[reader.FieldCount]);
            reader.GetValues(rows[^1]);
        }

        return ([.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetName)], rows);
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
        _folder.Delete(recursive: true);
    }
}
