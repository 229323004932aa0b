"""The figures and slider views that the first chapters import from `srgm_lib.figures`."""
