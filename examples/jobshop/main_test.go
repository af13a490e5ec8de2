package main

func Example() {
	main()
	// Output:
	// OPTIMAL
	// all done after 190 minutes
}
