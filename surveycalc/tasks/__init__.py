"""What a surveyor does, from typed text to a typed result. A page, an API route and a command call the same task."""
