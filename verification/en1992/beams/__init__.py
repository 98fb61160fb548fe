"""Members in bending: flexure, span-to-depth ratio and lateral stability."""
