package dev.authstarter.signin.internal.flow;

import java.util.function.BiConsumer;

import dev.authstarter.internal.Site;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.internal.limit.AccountRateLimiter;
import dev.authstarter.token.internal.Sealer;

/** The singletons behind the methods of every {@link ActiveFlow}. */
public record FlowServices(Site site, Sealer sealer, AccountRateLimiter limits, BiConsumer<Flow, String> beforeSend) {
}
