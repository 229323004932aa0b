"""What only readers' copies of earlier chapters use. It is frozen: add no feature here."""
