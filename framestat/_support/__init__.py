"""What every layer needs of the machine: files, threads, processes and progress."""
