"""What lies between the hourly engine and its pages: stored hours and their charts."""
