"""What comes before parsing. None of it knows anything of trees.

Text is cut into sentences and tokens by `rules`, or by a learnt `tokeniser`, and `multiwords` makes
words of the tokens. Then the papers' `hmm` gives each word a tag; or `tagger` does, with morphology
and `lemmas`.
"""
