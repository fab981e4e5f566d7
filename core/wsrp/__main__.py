"""`python -m wsrp` is the `wsrp` command."""

from wsrp._cli.launch import main

if __name__ == "__main__":
    main()
