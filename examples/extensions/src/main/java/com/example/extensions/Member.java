package com.example.extensions;

import dev.authstarter.session.SessionSubject;
import dev.authstarter.session.SessionType;

@SessionType("member")
record Member(@SessionSubject String email) {
}
