# SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
#
# SPDX-License-Identifier: MIT

"""An RGBW strip on a Pi as a lamp in Home Assistant, which finds it by itself over MQTT.

    pip install paho-mqtt
    MQTT_HOST=homeassistant.local MQTT_USER=lamp MQTT_PASSWORD=... python sk6812_home_assistant.py

The lamp starts off. It keeps its light while the broker is away, and goes dark when it is stopped.
"""

import json
import logging
import os
import queue
import signal
import sys
import time

import board
from paho.mqtt.client import CallbackAPIVersion, Client

from adafruit_sk6812 import SK6812RGBW

PIN = board.D18
COUNT = 30
MAX_CURRENT = 1000  # mA
WHITE_KELVIN = 4500  # What the strip was sold as: 3000 for warm white, 4500 neutral, 6000 cool.
NAME = "LED strip"
ID = "sk6812_lamp"  # Each lamp needs its own, of letters, digits, _ and -.
FIRST_STATE = {"state": "OFF", "brightness": 255, "color_mode": "color_temp", "color_temp": 2700}

HOST = os.environ.get("MQTT_HOST") or "localhost"
PORT = int(os.environ.get("MQTT_PORT") or 1883)
USER = os.environ.get("MQTT_USER")
PASSWORD = os.environ.get("MQTT_PASSWORD")

GAMMA = 2.2
RATE = 50  # Frames a second, in a transition.
WARMEST, COOLEST = 1800, 10000  # K
LONGEST_TRANSITION = 6553  # Seconds, as in Home Assistant.
LONGEST_COMMAND = 512  # Bytes. Home Assistant's are about 100.

TOPIC = f"homeassistant/light/{ID}"
BIRTH_TOPIC = "homeassistant/status"  # Home Assistant says "online" here when it starts.
DISCOVERY = {
    "schema": "json",
    "unique_id": ID,
    "name": None,  # The light takes the device's name.
    "device": {"identifiers": [ID], "name": NAME},
    "command_topic": f"{TOPIC}/set",
    "state_topic": f"{TOPIC}/state",
    "availability_topic": f"{TOPIC}/availability",
    "brightness": True,  # Without this, Home Assistant dims by scaling the colour.
    "supported_color_modes": ["rgbw", "color_temp"],
    "color_temp_kelvin": True,
    "min_kelvin": WARMEST,
    "max_kelvin": COOLEST,
    "flash": False,
}

log = logging.getLogger("lamp")


def number(values, name, low, high):
    value = values.get(name)
    if type(value) not in (int, float) or not low <= value <= high:
        raise ValueError(f"{name} must be from {low} to {high}, not {value!r:.40}")
    return value


def read_command(message, state):
    """The state that a command leads to, and the seconds to take. It may raise ValueError."""
    if message.retain:  # The broker replays it at each connection, however old it is.
        raise ValueError("it is a retained one")
    if len(message.payload) > LONGEST_COMMAND:
        raise ValueError(f"it has {len(message.payload)} bytes, of at most {LONGEST_COMMAND}")
    try:
        command = json.loads(message.payload)
    except ValueError:
        command = None
    if not isinstance(command, dict):
        raise ValueError(f"it is no JSON object: {message.payload!r:.40}")

    state = {**state, "state": command.get("state", state["state"])}
    if state["state"] not in ("ON", "OFF"):
        raise ValueError(f"state must be ON or OFF, not {state['state']!r:.40}")
    if "brightness" in command:
        if brightness := round(number(command, "brightness", 0, 255)):
            state["brightness"] = brightness
        else:
            state["state"] = "OFF"
    if "color" in command:
        if not isinstance(command["color"], dict):
            raise ValueError("color must have r, g, b and w")
        state["color"] = {name: round(number(command["color"], name, 0, 255)) for name in "rgbw"}
        state["color_mode"] = "rgbw"
        state.pop("color_temp", None)
    if "color_temp" in command:
        state["color_temp"] = round(number(command, "color_temp", WARMEST, COOLEST))
        state["color_mode"] = "color_temp"
        state.pop("color", None)
    return state, number({"transition": 0, **command}, "transition", 0, LONGEST_TRANSITION)


class Lamp:
    """Shows a state. Its light is red, green, blue and white from 0 to 1, and a level to 255."""

    def __init__(self, pixels):
        self.pixels = pixels
        self.light = [0] * 5
        self.go_to(FIRST_STATE)

    def go_to(self, state, seconds=0):
        """Starts from the light that is showing, even in the middle of a transition."""
        if state["color_mode"] == "rgbw":
            color = state["color"].values()
        else:
            color = self.pixels.kelvin(state["color_temp"])
        # Colours cross as amounts of light. As values, two whites would meet in green.
        color = [(value / 255) ** GAMMA for value in color]
        self.state = state
        self.start = self.light if self.light[-1] else [*color, 0]  # No old colour after darkness.
        self.goal = [*color, state["brightness"] if state["state"] == "ON" else 0]
        self.began, self.seconds = time.monotonic(), seconds
        self.draw()

    def draw(self):
        left = max(1 - (time.monotonic() - self.began) / self.seconds, 0) if self.seconds else 0
        self.moving = left > 0
        self.light = [goal + (start - goal) * left for start, goal in zip(self.start, self.goal)]
        *color, level = self.light

        # Level 255 is the most that MAX_CURRENT allows, or the top of the dimmer would do nothing.
        # Level 1 is the LEDs' lowest step, or the bottom of it would be black.
        pixels = self.pixels
        full = COUNT * pixels.channel_current * sum(color)
        top = min((MAX_CURRENT - COUNT * pixels.idle_current) / full, 1) if full else 1
        bottom = min(level, 1) / 255
        pixels.brightness = bottom + (top - bottom) * (level / 255) ** GAMMA
        pixels.fill([round(255 * part ** (1 / GAMMA)) for part in color])
        pixels.show()


class Broker:
    """The connection. Its thread only fills ``inbox``, with None for each new connection."""

    def __init__(self):
        self.inbox = queue.SimpleQueue()
        self.news = None
        # Under a fixed id, a new connection ends the last one, whose will cannot then come late.
        client = self.client = Client(CallbackAPIVersion.VERSION2, client_id=ID)
        if USER:
            client.username_pw_set(USER, PASSWORD)
        client.will_set(f"{TOPIC}/availability", "offline", retain=True)
        client.on_connect = self.on_connect
        client.on_connect_fail = lambda *_: self.tell("Waiting for the broker")
        client.on_message = lambda client, userdata, message: self.inbox.put(message)
        client.reconnect_delay_set(1, 5)
        client.connect_async(HOST, PORT)
        client.loop_start()

    def tell(self, news):
        if news != self.news:  # Not for every new try.
            log.info("%s at %s:%d", news, HOST, PORT)
        self.news = news

    def on_connect(self, client, userdata, flags, reason, properties):
        if reason.is_failure:
            self.tell(f"Refused ({reason}) by the broker")
        else:
            self.tell("Connected to the broker")
            client.subscribe([(f"{TOPIC}/set", 1), (BIRTH_TOPIC, 1)])
            self.inbox.put(None)

    def publish(self, name, text):
        self.client.publish(f"{TOPIC}/{name}", text, retain=True)

    def close(self):
        self.publish("availability", "offline")
        self.client.disconnect()
        self.client.loop_stop()


def serve(lamp, broker):
    while True:
        if lamp.moving:
            lamp.draw()
        try:  # An endless wait can miss a signal as it begins.
            message = broker.inbox.get(timeout=1 / RATE if lamp.moving else 0.5)
        except queue.Empty:
            continue
        if message is None or (message.topic, message.payload) == (BIRTH_TOPIC, b"online"):
            broker.publish("config", json.dumps(DISCOVERY))
            broker.publish("state", json.dumps(lamp.state))
            broker.publish("availability", "online")
        elif message.topic != BIRTH_TOPIC:
            try:
                state, seconds = read_command(message, lamp.state)
            except ValueError as error:
                log.warning("Ignored a command: %s", error)
            else:
                lamp.go_to(state, seconds)
                broker.publish("state", json.dumps(state))


logging.basicConfig(level=logging.INFO, format="%(message)s")
# systemd and Docker stop a program with SIGTERM, which by default skips `finally`.
signal.signal(signal.SIGTERM, lambda *_: sys.exit())

strip = SK6812RGBW(
    PIN,
    COUNT,
    auto_write=False,
    gamma=GAMMA,
    dither=True,
    white_kelvin=WHITE_KELVIN,
    max_current=MAX_CURRENT,
)
broker = Broker()
try:
    with strip:
        serve(Lamp(strip), broker)
except KeyboardInterrupt:
    pass
finally:
    broker.close()
