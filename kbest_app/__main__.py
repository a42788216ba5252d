from kbest_app.cli import main

main()
