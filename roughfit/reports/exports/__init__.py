"""The text and the files of an export."""
