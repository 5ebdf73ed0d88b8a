// pfsddp compile --extensive and --format sof: the whole problem in one file.
