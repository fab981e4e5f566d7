"""What a planner is told of a plan: what needs attention, hours, carers and savings."""
