// The source of a library that has only a name and what it needs.
