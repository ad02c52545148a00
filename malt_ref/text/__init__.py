"""The steps before parsing: tokenising, tagging and lemmatising. None of them uses arcs.

`normal` first maps text to the form that a model looks up. Then it is split into sentences and
tokens by `rules`, or by a learnt `tokeniser`, but never inside one of its `characters`.
`multiwords` splits the tokens that hold several words. Then each word is tagged, either by `hmm`,
as in the MaltParser papers, or by `tagger`, which also predicts morphology and uses `lemmas`.
"""
