// Sudoku solves a puzzle, and checks that it has only one solution.
package main

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/psolve/psolve/engine"
	"github.com/psolve/psolve/model"
)

const puzzle = "" +
	"3...6..1." +
	"....9...2" +
	"..135..7." +
	".1...7.3." +
	".....6..." +
	".345.2..." +
	".5....8.3" +
	"4.......1" +
	"..781...."

func main() {
	m := model.New()
	grid := m.IntMatrix("cell", 9, 9, 1, 9)
	for i := range 9 {
		top, left := i/3*3, i%3*3
		box := slices.Concat(grid[top][left:left+3], grid[top+1][left:left+3], grid[top+2][left:left+3])
		m.Add(model.AllDifferent(grid[i]...), model.AllDifferent(model.Column(grid, i)...), model.AllDifferent(box...))
	}
	for i, clue := range puzzle {
		if clue != '.' {
			m.Add(model.Eq(grid[i/9][i%9], int(clue-'0')))
		}
	}

	res, err := engine.Solve(context.Background(), m, engine.MaxSolutions(2))
	if err != nil {
		log.Fatal(err)
	}
	if !res.Found() {
		log.Fatal("the clues contradict each other")
	}
	for _, row := range grid {
		fmt.Println(res.Values(row...))
	}
	fmt.Println("unique:", res.Solutions == 1)
}
