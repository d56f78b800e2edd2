"""The tokenizer behind the modules' functions."""

from spacy_uwd.jieba.tokenizer import JiebaTokenizer

dt = JiebaTokenizer()
