"""Line plots and bar charts of loads."""
