"""The kinds of joint that are covered, each assembled from its components."""
