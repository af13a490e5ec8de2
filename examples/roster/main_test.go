package main

func Example() {
	main()
	// Output:
	// These cannot all hold:
	// - cover on day 5
	// - request: 1 is off on Saturday
	// - request: 2 is off on Saturday
	// - request: 3 is off on Saturday
	// Refusing the request: 3 is off on Saturday
	// OPTIMAL with a penalty of 20
}
