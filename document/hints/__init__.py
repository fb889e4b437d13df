"""What a letter says about itself in its dateline, greeting and signature. Pure functions."""
