"""Delimited text and workbooks, read into columns of text."""
