namespace StackLf.ForwardModel.Redshifts;

/// <summary>A reading of a catalogue's redshifts and errors as they are stated.</summary>
internal interface IRedshiftModel
{
    /// <summary>P(z): where a galaxy may really be, given what its catalogue says.</summary>
    RedshiftHistogram OddsOf(RedshiftEstimate estimate);
}
