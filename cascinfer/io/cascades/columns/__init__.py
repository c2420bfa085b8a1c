"""What each column of a table holds, and the table once every role has its column."""
