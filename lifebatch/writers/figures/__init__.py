"""What all figures share: their marks, and the canvas that draws them."""
