// Package cacheline keeps what one core writes away from what others read.
package cacheline

// A Pad is as long as the lines that any supported CPU fetches together.
type Pad [128]byte
