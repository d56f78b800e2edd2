"""The tokenizer behind the modules' functions."""

from spacy_uwd.jieba.tokenizer import Tokenizer

dt = Tokenizer()
