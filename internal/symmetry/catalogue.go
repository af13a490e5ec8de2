package symmetry

import "slices"

// A catalogue numbers lists by their contents.
type catalogue struct {
	lists     [][]int64
	byHash    map[uint64][]int64
	byAddress map[address]int64
}

type address struct {
	first  *int64
	length int
}

func newCatalogue() catalogue {
	return catalogue{byHash: map[uint64][]int64{}, byAddress: map[address]int64{}}
}

// number is enter for a list that many constraints may share. It tells how much of that it had to read.
func (c *catalogue) number(list []int64) (n int64, read int) {
	if len(list) == 0 {
		return c.enter(list), 0
	}
	at := address{&list[0], len(list)}
	if n, known := c.byAddress[at]; known {
		return n, 0
	}
	c.byAddress[at] = c.enter(list)
	return c.byAddress[at], len(list)
}

// enter returns the number of a list, which must not change.
func (c *catalogue) enter(list []int64) int64 {
	sum := hash(list)
	for _, n := range c.byHash[sum] {
		if slices.Equal(c.lists[n], list) {
			return n
		}
	}
	n := int64(len(c.lists))
	c.lists = append(c.lists, list)
	c.byHash[sum] = append(c.byHash[sum], n)
	return n
}

func hash(numbers []int64) (sum uint64) {
	for _, v := range numbers {
		sum = (sum + uint64(v) + 1) * 0x9e3779b97f4a7c15
		sum ^= sum >> 29
	}
	return sum
}
