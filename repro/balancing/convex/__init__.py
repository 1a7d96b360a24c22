"""What the convex methods share: cone programs, and loads as affine functions of added mass."""
