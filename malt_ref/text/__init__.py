"""The steps before parsing: tokenising, tagging and lemmatising. None of them uses arcs.

Text is split into sentences and tokens by `rules`, or by a learnt `tokeniser`. `multiwords` splits
the tokens that hold several words. Then each word is tagged, either by `hmm`, as in the MaltParser
papers, or by `tagger`, which also predicts morphology and uses `lemmas`.
"""
