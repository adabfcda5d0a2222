"""Assets, checks, jobs, schedules and sensors. They connect things and hold no logic."""
