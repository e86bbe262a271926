//go:build !linux

package storetest

import "errors"

func (Limit) apply() error { return errors.ErrUnsupported }
