package dev.authstarter.migration.internal;

import java.nio.ByteBuffer;
import java.util.Arrays;

import dev.authstarter.internal.Bytes;

/**
 * Counts the distinct values seen for each name, in eight bytes a pair: 48 bits of the
 * name's digest and 16 of the value's. One thread adds, and any thread may count after
 * {@link #close}.
 */
final class DistinctValueCounter {

	private static final long VALUE = 0xffff;

	private long[] pairs = new long[1024];

	private int size;

	void add(String name, String value) {
		if (this.size == this.pairs.length) {
			this.pairs = Arrays.copyOf(this.pairs, this.size * 2);
		}
		this.pairs[this.size++] = (bits(name) & ~VALUE) | (bits(value) & VALUE);
	}

	void close() {
		this.pairs = Arrays.stream(this.pairs, 0, this.size).sorted().toArray();
		this.size = 0;
		for (long pair : this.pairs) {
			if (this.size == 0 || pair != this.pairs[this.size - 1]) {
				this.pairs[this.size++] = pair;
			}
		}
	}

	int count(String name) {
		long first = bits(name) & ~VALUE;
		int found = Arrays.binarySearch(this.pairs, 0, this.size, first);
		int from = (found < 0) ? -found - 1 : found;
		int to = from;
		while (to < this.size && (this.pairs[to] & ~VALUE) == first) {
			to++;
		}
		return to - from;
	}

	private static long bits(String text) {
		return ByteBuffer.wrap(Bytes.sha256(text)).getLong();
	}

}
