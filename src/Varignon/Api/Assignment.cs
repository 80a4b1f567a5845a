namespace Varignon;

/// <summary>Which site serves a point.</summary>
public readonly struct Assignment
{
    internal Assignment(int point, int site, double distance, double share)
    {
        Point = point;
        Site = site < 0 ? null : site;
        Distance = distance;
        Share = share;
    }

    /// <summary>The point's index in the demand.</summary>
    public int Point { get; }

    /// <summary>The site's index in <see cref="Plan.Sites"/>; null if the point is left unserved.</summary>
    public int? Site { get; }

    /// <summary>
    /// The distance between them. For an unserved point, that of its nearest site; infinite if it reaches none.
    /// </summary>
    public double Distance { get; }

    /// <summary>The part of the point's demand that goes to this site.</summary>
    public double Share { get; }
}
