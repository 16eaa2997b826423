package dev.authstarter.benchmarks.app;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

import com.github.benmanes.caffeine.cache.Cache;
import dev.authstarter.session.internal.verification.RevocationCheck;
import dev.authstarter.session.internal.verification.SessionVerifier;

import org.springframework.beans.DirectFieldAccessor;
import org.springframework.context.annotation.Profile;
import org.springframework.util.Assert;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/**
 * Fills and empties the caches, so that a benchmark need not sign millions of tokens. The
 * product has no need for this, hence the reflection.
 */
@RestController
@Profile("!baseline")
public class Caches {

	private final Cache<?, ?> tokens;

	private final List<Map<?, ?>> rows;

	private final SessionVerifier verifier;

	public Caches(SessionVerifier verifier, RevocationCheck rows) {
		this.verifier = verifier;
		this.tokens = (Cache<?, ?>) field(field(verifier, "tokens"), "entries");
		this.rows = ((List<?>) field(rows, "segments")).stream()
			.<Map<?, ?>>map((segment) -> (Map<?, ?>) field(segment, "lookups"))
			.toList();
	}

	private static Object field(Object owner, String name) {
		return Objects.requireNonNull(new DirectFieldAccessor(owner).getPropertyValue(name));
	}

	@PostMapping("/public/forget")
	public void forget() {
		this.tokens.invalidateAll();
		this.rows.forEach(Map::clear);
	}

	/** Verifies each token that the load will send, so that none of them is new. */
	@PostMapping("/public/remember")
	public String remember(@RequestParam String headers, @RequestParam int count) throws IOException {
		forget();
		long before = liveBytes();
		try (Stream<String> lines = Files.lines(Path.of(headers))) {
			Assert.state(lines.limit(count)
				.toList()
				.parallelStream()
				.allMatch((line) -> this.verifier.verify(line.substring(line.lastIndexOf(' ') + 1)).isPresent()),
					"A token is no session");
		}
		return "Tokens and rows remembered: %s, at %d bytes a session".formatted(sizes(),
				(liveBytes() - before) / count);
	}

	private static long liveBytes() {
		MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
		memory.gc();
		return memory.getHeapMemoryUsage().getUsed();
	}

	/** The numbers of tokens and of rows in the caches. */
	public List<Long> sizes() {
		return List.of(this.tokens.estimatedSize(), this.rows.stream().mapToLong(Map::size).sum());
	}

}
