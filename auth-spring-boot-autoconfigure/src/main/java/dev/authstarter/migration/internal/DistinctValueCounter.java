package dev.authstarter.migration.internal;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.LongStream;

import dev.authstarter.internal.Bytes;

/**
 * Counts the distinct values seen for each name, as one long per pair: 48 bits of the
 * name's digest and 16 of the value's. One thread adds, and any thread may count after
 * {@link #close}.
 */
final class DistinctValueCounter {

	private static final long VALUE = 0xffff;

	private final LongStream.Builder added = LongStream.builder();

	private long[] pairs = {};

	void add(String name, String value) {
		this.added.add((bits(name) & ~VALUE) | (bits(value) & VALUE));
	}

	void close() {
		this.pairs = this.added.build().sorted().distinct().toArray();
	}

	int count(String name) {
		long first = bits(name) & ~VALUE;
		return insertionPoint(first + VALUE + 1) - insertionPoint(first);
	}

	private int insertionPoint(long pair) {
		int found = Arrays.binarySearch(this.pairs, pair);
		return (found < 0) ? -found - 1 : found;
	}

	private static long bits(String text) {
		return ByteBuffer.wrap(Bytes.sha256(text)).getLong();
	}

}
