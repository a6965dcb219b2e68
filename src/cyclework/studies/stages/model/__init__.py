"""The planner's economy with any number of sectors and stages, and the series that it implies."""
