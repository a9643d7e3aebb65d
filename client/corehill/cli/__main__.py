from corehill.cli import main

main()
