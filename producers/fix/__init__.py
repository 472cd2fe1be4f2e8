"""FIX messages: their wire form, ISE's dictionary, their meaning as commands, and logs of them."""
