using Varignon.Distances;

namespace Varignon;

/// <summary>
/// A plan seen as a vector quantiser (Holder, Lim and Reese): its sites are the codebook, and a point's code is the
/// index of its nearest site under the plan's distance. Safe to use from several threads.
/// </summary>
public sealed class Quantizer
{
    private readonly Places _codebook;
    private readonly Geometry _geometry;
    private readonly KdTree _tree;

    /// <summary>Indexes a plan's sites.</summary>
    /// <exception cref="InvalidInputException">The plan's distances come from a matrix or a network.</exception>
    public Quantizer(Plan plan)
    {
        ArgumentNullException.ThrowIfNull(plan);
        if (plan.Problem.Matrix is not null || plan.Problem.Network is not null)
        {
            throw Argument.Invalid(
                nameof(plan),
                "A quantizer needs distances from coordinates; this plan's come from a matrix or a network.",
                ErrorCode.ConflictingSettings
            );
        }

        _codebook = plan.SitePlaces!;
        _geometry = Geometry.For(plan.Problem.Distance, _codebook);
        _tree = new KdTree(_geometry, _geometry.Embed(_codebook));
    }

    /// <summary>
    /// The index in <see cref="Plan.Sites"/> of the site nearest to a point, the least among equals. Latitude comes
    /// before longitude.
    /// </summary>
    /// <exception cref="InvalidInputException">
    /// The coordinates are out of range, or not as many as the sites have.
    /// </exception>
    public int Encode(params IReadOnlyList<double> coordinates)
    {
        ArgumentNullException.ThrowIfNull(coordinates);
        return _tree.Nearest(_geometry.Embed(PlaceAt(coordinates)));
    }

    /// <summary>The coordinates of the site with this index.</summary>
    public IReadOnlyList<double> Decode(int site)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(site);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(site, _codebook.Count);
        return _codebook[site];
    }

    private Places PlaceAt(IReadOnlyList<double> coordinates)
    {
        if (coordinates.Count != _codebook.Dimensions)
        {
            throw Argument.Invalid(
                nameof(coordinates),
                $"The point has {coordinates.Count} coordinates, but the sites have {_codebook.Dimensions}."
            );
        }

        try
        {
            return _codebook.Like([coordinates]);
        }
        catch (InvalidInputException refusal)
        {
            throw Argument.Invalid(nameof(coordinates), refusal.Diagnostic.Text);
        }
    }
}
