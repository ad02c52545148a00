"""What comes before parsing: `tokeniser` finds the words, and `hmm` gives them their tags."""
