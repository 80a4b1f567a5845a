namespace Varignon.Distances;

/// <summary>Finds the sites near a point. For one thread.</summary>
internal abstract class NearFinder
{
    /// <summary>A radius that holds no site, so that only the minimum count decides how long a row is.</summary>
    public const double NoRadius = -1;

    /// <summary>
    /// Fills the list, in any order, with every site within the radius. It may add a few just beyond the radius, and
    /// those may be unreachable.
    /// </summary>
    public abstract void Within(int point, double radius, NearList list);

    /// <summary>
    /// Fills the list with the <paramref name="count"/> nearest sites in ascending order of distance, or with all
    /// reachable sites if there are fewer.
    /// </summary>
    public abstract void Nearest(int point, int count, NearList list);

    /// <summary>Fills the list with one row of <see cref="Space.Near"/>.</summary>
    /// <returns>A lower bound on the distance of the sites that are left out.</returns>
    public virtual double Sorted(int point, double radius, int least, int most, NearList list)
    {
        // One site more than the row can hold is found, because its distance is the lower bound.
        int longestRow = radius < 0 ? least : most;
        Nearest(point, longestRow + 1, list);
        return list.Trim(radius, least, most) ?? double.PositiveInfinity;
    }
}
