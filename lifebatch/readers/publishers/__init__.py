"""What fits one statistical office's files and no others. formats/publishers.md has a sample of each."""
