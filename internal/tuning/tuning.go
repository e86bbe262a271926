// Package tuning holds sizes and costs that affect speed and never results. Tests shrink them,
// so that small inputs cross many edges.
package tuning

import "context"

// Settings are the sizes, in bytes, and the costs that searching and indexing files work with.
type Settings struct {
	Block  int   // one read: it should stay in the second-level cache
	Span   int64 // one job's share of a large file
	Budget int   // the lines that one job of small files may hold

	Window int // a longer paragraph is searched in windows of about this size
	Margin int // the least text that a window shares with the next

	Shard int64 // the most text in a shard of an index
	Chunk int   // about the least text that an index can point to

	Page     int // the letters in a page of an index of passages
	Findings int // the matches of passages that are held before they go to a temporary file

	IndexStart float64 // the nanoseconds that the first reads from an index take, whatever the search
	ScanStart  float64 // those that a scan of a tile of passages takes, whatever its text

	// EnoughPlaces, if positive, is for a caller that wants only the first lines. A shard that may match in
	// more places is scanned, which will reach those lines before the index has located them all.
	EnoughPlaces int
	// FindDamage makes an update of an index read all of each shard that it would keep, and not just the header.
	FindDamage bool
}

// Default returns the settings that were measured to be fastest.
func Default() Settings {
	return Settings{
		Block:      256 << 10,
		Span:       1 << 20,
		Budget:     1 << 20,
		Window:     1 << 20,
		Margin:     16 << 10,
		Shard:      128 << 20,
		Chunk:      2 << 10,
		Page:       3 << 10,
		Findings:   32 << 20,
		IndexStart: 1.5e6,
		ScanStart:  1e4,
	}
}

type key struct{}

// With returns a context whose calls use other settings. They travel this way because they are no
// part of any public options.
func With(ctx context.Context, s Settings) context.Context {
	return context.WithValue(ctx, key{}, s)
}

// From returns the settings for a call.
func From(ctx context.Context) Settings {
	if s, ok := ctx.Value(key{}).(Settings); ok {
		return s
	}
	return Default()
}
