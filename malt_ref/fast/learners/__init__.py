"""The learners' twins. They do their arithmetic on big integers, as `lanes` or as `slices`."""
