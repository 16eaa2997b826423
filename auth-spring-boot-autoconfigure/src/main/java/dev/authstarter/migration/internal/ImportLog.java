package dev.authstarter.migration.internal;

import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;

import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Logs progress, each skipped entry, and the counts. */
final class ImportLog {

	private static final Log logger = LogFactory.getLog(OpenAuthImport.class);

	private final Map<EntryKind, Map<ImportResult.Status, LongAdder>> counts = new EnumMap<>(EntryKind.class);

	private final AtomicLong handled = new AtomicLong();

	private final boolean dryRun;

	private final long total;

	ImportLog(boolean dryRun, long total) {
		this.dryRun = dryRun;
		this.total = total;
		for (EntryKind kind : EntryKind.values()) {
			this.counts.put(kind, new ConcurrentHashMap<>());
		}
	}

	void add(SourceEntry entry, ImportResult result) {
		count(EntryKind.of(entry), result.status()).increment();
		if (!result.reason().isEmpty()) {
			String line = "%s %s: %s".formatted(this.dryRun ? "Would skip" : "Skipped", EntryKind.describe(entry),
					result.reason());
			if (result.status() == ImportResult.Status.REJECTED) {
				logger.warn(line);
			}
			else {
				logger.info(line);
			}
		}
		long done = this.handled.incrementAndGet();
		if (done % Math.min(Math.max(this.total / 10, 100), 10_000) == 0) {
			logger.info("%d of %d entries are done".formatted(done, this.total));
		}
	}

	void summarise() {
		for (EntryKind kind : EntryKind.values()) {
			logger.info("%s: %d %s, %d imported earlier, %d skipped as of no use, %d skipped with a warning".formatted(
					kind.plural, count(kind, ImportResult.Status.IMPORTED).sum(),
					this.dryRun ? "to import" : "imported", count(kind, ImportResult.Status.ALREADY_IMPORTED).sum(),
					count(kind, ImportResult.Status.IGNORED).sum(), count(kind, ImportResult.Status.REJECTED).sum()));
		}
		logger.info(this.dryRun
				? "That was a dry run, and nothing was imported. Remove auth.import.openauth.dry-run to import."
				: "The import is complete. auth.import.openauth can now be removed.");
	}

	private LongAdder count(EntryKind kind, ImportResult.Status status) {
		return Objects.requireNonNull(this.counts.get(kind)).computeIfAbsent(status, (any) -> new LongAdder());
	}

}
