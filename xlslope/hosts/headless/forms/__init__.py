"""Forms as agencies make them: fields known only by their labels, a map that names them, and their rules of entry."""
