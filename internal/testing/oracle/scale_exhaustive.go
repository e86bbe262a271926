//go:build exhaustive

package oracle

// Exhaustive says that tests run in their full forms, as "go test -tags exhaustive" asks.
const Exhaustive = true
