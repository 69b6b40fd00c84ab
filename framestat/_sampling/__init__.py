"""The errors that a sample's design gives to means of groups."""
