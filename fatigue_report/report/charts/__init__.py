"""What each figure shows, apart from its language and from the library that draws it."""
