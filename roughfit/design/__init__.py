"""A material model put to use on a new line, in a channel or in another tool."""
