-- The steps under each limit that they count toward.
-- grain: a step and a symbol
-- reads: limited_book(book = sized_steps)
FROM limited_book
