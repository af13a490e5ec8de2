// Package board holds what the racers of one search know together: the best solution, a
// bound on the cost, facts about the root, and short clauses. All are plain values, tied
// to no worker's state.
//
// Facts and clauses hold in every solution that is better than the best one. So a search
// that enumerates must neither post nor read any.
package board

// A Board is everything that racers share. The zero Board is empty. Goroutines may share it.
type Board struct {
	Incumbent Incumbent
	Exchange  Exchange
}
