"""What holds graph files: compressed streams, archives, folders and workbooks."""
